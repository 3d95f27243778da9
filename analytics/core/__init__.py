"""Engineering on arrays and dataclasses, with no database and no screen."""
