"""What happens on a network: learning, recall, noise, spreading and attractors."""
