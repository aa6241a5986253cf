"""Tables of changeover times and of waiting limits."""
