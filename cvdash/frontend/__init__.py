"""The scripts and styles in assets/, put together for a browser, with what Python declares for them."""
