//! The JS module graph, and whether the app gets to a member.
