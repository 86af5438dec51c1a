"""The live feed: what a run publishes over MQTT, and how to follow it."""

from pokerdojo.runtime.feed.publisher import Feed as Feed
