from flask import Blueprint

routes = Blueprint("data", __name__, url_prefix="/ui")
