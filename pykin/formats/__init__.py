"""Reading and writing scenes, point tables and URDF."""
