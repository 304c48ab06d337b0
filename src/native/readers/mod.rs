//! Lexers for native languages, and a reader for each system that exposes code to JavaScript.
