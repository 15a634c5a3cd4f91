"""The voters' equation, and one step of it. `arrays` describes what the other modules work on."""
