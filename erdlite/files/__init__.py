"""Reading and writing images, meshes and drawings."""
