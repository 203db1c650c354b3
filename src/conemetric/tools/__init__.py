"""What people do with a metric: differences, gradients, palettes and simulations."""
