"""What a chapter needs to run an experiment: sweeps, scale and seed, estimates and claims."""
