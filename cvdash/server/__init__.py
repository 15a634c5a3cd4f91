"""The HTTP side: routes, the result cache, limits on work, and serving. It knows nothing of the pages."""
