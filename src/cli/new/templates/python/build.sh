cat > run <<'END'
#!/bin/sh
exec python3 -B "$(dirname "$0")/driver.py" "$@"
END
chmod +x run
