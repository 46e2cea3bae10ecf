"""Reading and writing images and meshes."""
