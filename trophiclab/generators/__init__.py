"""Random models of networks and couplings."""
