"""`flowshop tune`: Optuna searches a space of settings, and held-out instances judge the winner."""
