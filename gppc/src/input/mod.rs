//! From what the user names to maps and their queries.
