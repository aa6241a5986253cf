"""What numbers and headings mean."""
