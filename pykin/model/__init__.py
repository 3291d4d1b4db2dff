"""Values: poses, angles, arms, obstacles, and the checks that guard them."""
