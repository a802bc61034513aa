server:
  host: 127.0.0.1
  port: 8080
  request-timeout: 30s
notes:
  file: notes.json
