@echo off
rem Shared by the launchers, which set MAIN and FLAGS. None of them has been tested on Windows.
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -XX:-UsePerfData -XX:MaxRAMPercentage=75 %FLAGS% %JAVA_OPTS% -cp "%~dp0..\lib\*" %MAIN% %*
