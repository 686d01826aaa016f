@echo off
setlocal
set "MAIN=io.aeredis.server.Main"
set "FLAGS=-Xmn8m"
"%~dp0launch.cmd" %*
