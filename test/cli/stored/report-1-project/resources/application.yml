server:
  host: 127.0.0.1
  port: 8080
notes:
  file: notes.json
