"""Values as text, tables, drawings and traces."""
