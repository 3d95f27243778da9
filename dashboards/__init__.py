"""Pages and charts. Every number on them comes from a view."""
