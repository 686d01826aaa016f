@echo off
setlocal
set "MAIN=io.aeredis.persist.aof.CheckAof"
set "FLAGS="
"%~dp0launch.cmd" %*
