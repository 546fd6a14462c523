"""The `.batten` file, and the copies that outlive a crash."""
