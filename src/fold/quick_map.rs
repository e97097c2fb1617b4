//! The hash map that folding uses.

/// A table whose keys come from a program that is metered anyway, so a quick hash will do.
pub(super) type QuickMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
