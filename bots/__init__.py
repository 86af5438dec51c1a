"""Bots: the class to write one with, and the ways to name, make and connect one."""

from typing import TYPE_CHECKING

from pokerdojo.bots.bot import Bot, WrongGameError
from pokerdojo.bots.client.connection import ConnectionLostError
from pokerdojo.bots.client.session import Session, connect
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.runtime.lazy import imported_on_use

if TYPE_CHECKING:
    from pokerdojo.bots.policies.batched import PolicyBot
    from pokerdojo.bots.policies.openspiel import OpenSpielBot
else:
    __getattr__ = imported_on_use(__name__, {"policies.batched": ["PolicyBot"], "policies.openspiel": ["OpenSpielBot"]})

__all__ = [
    "Bot",
    "ConnectionLostError",
    "OpenSpielBot",
    "PolicyBot",
    "Session",
    "WrongGameError",
    "connect",
    "make_bot",
]
