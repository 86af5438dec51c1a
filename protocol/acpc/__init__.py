"""The ACPC's formats: game definitions, protocol messages and logs."""
