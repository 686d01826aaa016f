@echo off
setlocal
set "MAIN=io.aeredis.server.Main"
set "FLAGS=-Xmn4m"
"%~dp0launch.cmd" %*
