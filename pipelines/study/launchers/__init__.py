"""Where a sweep's jobs run: in this process, on this machine's cores, or on a cluster."""
