"""Read one line of free text: codes, guides in words, and measurements."""
