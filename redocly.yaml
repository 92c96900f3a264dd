extends:
  - recommended-strict
rules:
  # The health routes have no client errors.
  operation-4xx-response: off
