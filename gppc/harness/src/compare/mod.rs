//! Two result folders, query by query: did a change help?
