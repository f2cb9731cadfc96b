"""What a table means, whether it came from a file or a frame. `meaning.interpret` decides."""
