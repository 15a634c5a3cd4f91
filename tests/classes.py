"""A teacher and students who use the public routes, for tests of live classes."""

import requests

ROOMS = "/api/v1/rooms"


class OverHttp:
    """Enough of Flask's test client to drive a real server with the same helpers."""

    def __init__(self, url):
        self.url = url

    def open(self, path, *, method, json=None, headers=None):
        response = requests.request(method, self.url + path, json=json, headers=headers, timeout=120)
        response.get_json = response.json
        return response


class Person:
    def __init__(self, client, code, token):
        self.client, self.code, self.token = client, code, token

    def send(self, method, path="", body=None, **headers):
        """`path` follows the room's own, unless it begins with /ui."""
        headers |= {"Authorization": f"Bearer {self.token}"} if self.token else {}
        whole = path if path.startswith("/ui") else f"{ROOMS}/{self.code}{path}"
        return self.client.open(whole, method=method, json=body, headers=headers)

    def do(self, method, path="", body=None):
        response = self.send(method, path, body)
        assert response.status_code == 200, response.text
        return response.get_json()

    def refused(self, status, method, path="", body=None):
        """The refusal's message."""
        response = self.send(method, path, body)
        assert response.status_code == status, response.text
        return response.get_json()["error"]["message"]

    def state(self):
        return self.do("GET")


class Student(Person):
    def answer(self, value, **target):
        self.do("PUT", "/answer", {"value": value, **target})

    def screen(self):
        return self.do("GET", f"/ui/rooms/{self.code}/screen")["html"]


class Teacher(Person):
    @classmethod
    def of_a_new_room(cls, client, **settings):
        response = client.open(ROOMS, method="POST", json=settings or None)
        assert response.status_code == 200, response.text
        return cls(client, response.get_json()["code"], response.get_json()["key"])

    @property
    def stranger(self):
        return Person(self.client, self.code, None)

    def students(self, count):
        return [Student(self.client, self.code, self.stranger.do("POST", "/members")["token"]) for _ in range(count)]

    def start(self, kind, **settings):
        return self.do("PUT", "/activity", {"kind": kind, **settings})

    def reveal(self):
        return self.do("POST", "/reveal")["results"]

    def gather(self, values):
        """Lets in one student for each value, and has them answer with it."""
        students = self.students(len(values))
        for student, value in zip(students, values, strict=True):
            student.answer(value)
        return students
