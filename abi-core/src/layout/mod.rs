//! Layout descriptors and the layout hash.
