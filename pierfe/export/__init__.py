"""Results as files for other programs: CSV, Excel and ParaView."""
