"""The set-up that takes a caregiver from a name to a person spelling."""
