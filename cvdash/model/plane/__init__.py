"""Two issues: opinions are points in a plane. A flat array of points holds every x, and then every y."""
