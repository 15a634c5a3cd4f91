"""The candidates' equation, dC/dt = F(t, C), and its steps. `arrays` describes what the other modules work on."""
