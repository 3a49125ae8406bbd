"""The prompt and what runs scripts."""
