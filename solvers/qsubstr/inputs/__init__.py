"""Where inputs come from: files, generators, and the manifests that name them."""
