"""The self-check page. The server keeps the references, and nothing about any student."""
