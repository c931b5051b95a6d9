name: own_models
profile: own_models

flags:
  send_anonymous_usage_stats: false
