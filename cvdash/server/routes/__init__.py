"""Flask routes. `/api/v1` and `/healthz` are public; `/ui` serves the pages and may change with them."""
