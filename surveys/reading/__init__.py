"""From a file's bytes to grids of text, with no knowledge of what the text means."""
