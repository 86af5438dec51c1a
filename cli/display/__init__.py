"""Tables, charts and progress bars in the terminal."""
