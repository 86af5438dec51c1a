"""Bots: the class to write one with, and the ways to name, make and connect one."""

from pokerdojo.bots.bot import Bot, WrongGameError
from pokerdojo.bots.client.connection import ConnectionLostError
from pokerdojo.bots.client.session import Session, connect
from pokerdojo.bots.loading.specs import make_bot

__all__ = ["Bot", "ConnectionLostError", "Session", "WrongGameError", "connect", "make_bot"]
