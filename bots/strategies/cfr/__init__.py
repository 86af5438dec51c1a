"""Strategies solved by counterfactual regret minimisation (CFR)."""

from pokerdojo.bots.strategies.cfr.bot import BOTS as BOTS, Cfr as Cfr
