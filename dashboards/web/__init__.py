"""What is served beside the pages: the guard at the door, signing in, and the HTTP API."""
