"""Runs in MLflow. No other package imports it, and this one only when a store is opened."""
