"""From joint values to positions, velocities and forces."""
