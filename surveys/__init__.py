"""Field data in: read a file, understand its tables, check them and store them."""
