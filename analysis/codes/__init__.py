"""The design codes. Each is one `DesignCode`, which the other folders get from `registry`."""
