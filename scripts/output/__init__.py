"""What users read: text, JSON records and pages."""
