"""Sets a bot's pre-flop play beside the table published for Cepheus."""
