"""Descriptions of chips, in one form that both SDKs can compile for."""
