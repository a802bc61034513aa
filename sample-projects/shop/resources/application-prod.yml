mail:
  host: smtp.example.com
payments:
  api-key: not-a-real-key
