"""Simulated users, who ask for what the pages ask for."""
