#!/bin/sh
# Stands in for login(1) behind telnetd, in the recorded sample and in the tests. It takes any password.
# The pause lets telnetd finish negotiating, so that every run looks the same.
sleep 0.3
printf 'Sample host\nlogin: '
read -r _
stty -echo
printf 'Password: '
read -r _
stty echo
echo
exec env -i PATH=/usr/bin:/bin PS1='$ ' /bin/sh
