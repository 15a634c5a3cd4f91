from flask import Blueprint

routes = Blueprint("lessons", __name__, url_prefix="/ui")
