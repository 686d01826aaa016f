@echo off
"%~dp0redis-server.cmd" --sentinel %*
