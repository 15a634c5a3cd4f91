"""Live classes: rooms, their activities, and the store that keeps them. docs/teaching.md describes what users see."""
