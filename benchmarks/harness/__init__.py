"""Times Foreguard beside its peers and writes the raw figures as CSV."""
