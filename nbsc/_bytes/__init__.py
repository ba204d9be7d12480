"""Real data through a code: bytes to words, and reads back to bytes. docs/bytes.md defines the layouts."""
