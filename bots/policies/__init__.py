"""Bots that play a policy which was trained with other tools."""
