"""Ground motions: reading, generating and measuring them."""
