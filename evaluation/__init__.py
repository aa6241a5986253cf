"""What a sequence costs."""
